import { Column, Entity, Index, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Book } from './book';
import { Member } from './member';

@Entity()
export class Loan {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column('timestamptz')
  dueAt!: Date;

  @Index()
  @ManyToOne(() => Book, { nullable: false })
  book!: Book;

  @Index()
  @ManyToOne(() => Member, (member) => member.loans, { nullable: false })
  member!: Member;
}
