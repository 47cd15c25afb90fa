/** What one version of an ORM does, as data, so that rules need not ask which ORM it is. */
export interface Behaviour {
  /** The ORM's name in messages. */
  label: string;
}
