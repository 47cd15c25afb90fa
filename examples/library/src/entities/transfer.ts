import { Entity, Index, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Book } from './book';
import { Branch } from './branch';

/** A book on its way from one branch to another. */
@Entity()
export class Transfer {
  @PrimaryGeneratedColumn()
  id!: number;

  @Index()
  @ManyToOne(() => Book, { nullable: false })
  book!: Book;

  @Index()
  @ManyToOne(() => Branch, (branch) => branch.departures, { nullable: false })
  origin!: Branch;

  @Index()
  @ManyToOne(() => Branch, (branch) => branch.arrivals, { nullable: false })
  destination!: Branch;
}
