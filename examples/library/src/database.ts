import 'reflect-metadata';
import { DataSource } from 'typeorm';
import { Book } from './entities/book';
import { Branch } from './entities/branch';
import { Loan } from './entities/loan';
import { Member } from './entities/member';
import { Transfer } from './entities/transfer';

export const database = new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  entities: [Book, Branch, Loan, Member, Transfer],
});
