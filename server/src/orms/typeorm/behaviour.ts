import type { Behaviour } from '../../model/behaviour';

export const behaviourOf: (major: number | undefined) => Behaviour = () => ({ label: 'TypeORM' });
