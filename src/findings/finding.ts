/** Something that a user has to be told: the place, the cause and the remedy. */
export type Finding = string;
