import { List, Text, Whole } from '#input';

class ErrorDetail {
  @Text('A JSON Pointer into the caller’s body, or ?name for a query parameter.', { required: true }) path!: string;
  @Text('What kind of fault it is; the provider’s rule code where it has one.', { required: true }) code!: string;
  @Text('What is wrong, and how to mend it.', { required: true }) message!: string;
  @Whole('In a spreadsheet: the row, as the spreadsheet numbers it.') row?: number;
  @Text('In a spreadsheet: the column’s heading.') column?: string;
}

export class ApiError {
  @Text('A word for programs, such as invalidInput or wrongMoment.', { required: true }) code!: string;
  @Text('The HTTP status in words.', { required: true }) reason!: string;
  @Text('The cause, for people.', { required: true }) message!: string;
  @Text('The HTTP status.', { required: true }) status!: string;
  @List(() => ErrorDetail, 'Every fault that was found.', { required: true }) details!: ErrorDetail[];
}
