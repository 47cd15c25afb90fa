import { Column, Entity, Index, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Branch } from './branch';

/** One copy on a shelf. */
@Entity()
export class Book {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column('text', { unique: true })
  barcode!: string;

  @Column('text')
  title!: string;

  @Index()
  @ManyToOne(() => Branch, (branch) => branch.books, { nullable: false })
  branch!: Branch;
}
