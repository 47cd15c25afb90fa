import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { Book } from './book';
import { Transfer } from './transfer';

@Entity()
export class Branch {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column('text', { unique: true })
  name!: string;

  /** @indexBy title */
  @OneToMany(() => Book, (book) => book.branch)
  books!: Book[];

  @OneToMany(() => Transfer, (transfer) => transfer.origin)
  departures!: Transfer[];

  @OneToMany(() => Transfer, (transfer) => transfer.origin)
  arrivals!: Transfer[];
}
