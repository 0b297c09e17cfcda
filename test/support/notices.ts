import { describeNotice } from '../../shared/views/notices/index.ts';

export const warningsOf = ({ notices }) => notices.map(describeNotice);
