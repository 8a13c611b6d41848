import { FreeObject, List, Text, Whole } from '#input';
import type { Params } from '#model';

class ErrorDetail {
  @Text('A JSON Pointer into the caller’s body, or ?name for a query parameter.', { required: true }) path!: string;
  @Text('What kind of fault it is; the provider’s rule code where it has one.', { required: true }) code!: string;
  @FreeObject('The values that the message mentions, by name, such as limit, allowed or suggestion.') params?: Params;
  @Text('What is wrong, and how to mend it.', { required: true }) message!: string;
  @Whole('In a spreadsheet: the row, as the spreadsheet numbers it.') row?: number;
  @Text('In a spreadsheet: the column’s heading.') column?: string;
  @Text('In a spreadsheet: the message without its row and column.') problem?: string;
}

export class ApiError {
  @Text('A word for programs, such as invalidInput or wrongMoment.', { required: true }) code!: string;
  @FreeObject('The values that the message mentions, by name. For invalidInput, they are in details.') params?: Params;
  @Text('The HTTP status in words.', { required: true }) reason!: string;
  @Text('The cause, for people.', { required: true }) message!: string;
  @Text('The HTTP status.', { required: true }) status!: string;
  @List(() => ErrorDetail, 'Every fault that was found.', { required: true }) details!: ErrorDetail[];
}
