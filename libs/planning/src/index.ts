export { refusal, refuseIfFaulty } from './findings.js';
export { locateItems } from './items.js';
export { openedOrder } from './opened-order.js';
export { planPatchAfterSending } from './plan-patch.js';
export { draftTask, planTask, type TaskType } from './plan-task.js';
export { PlanningModule } from './planning.module.js';
export { draftOrder, PlanningService, planOrder } from './planning.service.js';
export { whyNot } from './task-rules.js';
