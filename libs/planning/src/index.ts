export { refusal, refuseIfFaulty } from './findings.js';
export { locateItems } from './items.js';
export { planPatchAfterSending } from './plan-patch.js';
export { draftTask, planTask, type TaskType } from './plan-task.js';
export { PlanningModule } from './planning.module.js';
export { draftOrder, PlanningService } from './planning.service.js';
export { whyNot } from './task-rules.js';
