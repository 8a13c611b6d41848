export { OplModule } from './opl.module.js';
