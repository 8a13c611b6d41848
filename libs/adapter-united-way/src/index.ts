export { UnitedWayModule } from './united-way.module.js';
