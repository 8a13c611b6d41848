export { HousekeepingModule } from './housekeeping.module.js';
export { ErasureService } from './erasure.service.js';
export { CustomerErasure, CustomerErasureOptions, CustomerExport } from './customers/customer.dto.js';
export { CustomerService } from './customers/customer.service.js';
