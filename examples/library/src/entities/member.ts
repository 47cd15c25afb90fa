import { Column, Entity, JoinTable, ManyToMany, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { Book } from './book';
import { Loan } from './loan';

@Entity()
export class Member {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column('text', { unique: true })
  email!: string;

  @OneToMany(() => Loan, (loan) => loan.member, { lazy: true })
  loans!: Promise<Loan[]>;

  /** The books that the member is waiting for. */
  @ManyToMany(() => Book, { lazy: true })
  @JoinTable()
  holds: Promise<Book[]> = Promise.resolve([]);
}
