export { HousekeepingModule } from './housekeeping.module.js';
export { OrderErasureService } from './order-erasure.service.js';
