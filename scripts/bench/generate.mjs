import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const PER_MODULE = 20;

/** A Nest-style TypeORM project: per entity a service that queries it and two files that do not. */
export async function withGeneratedProject(count, use) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'ormlens-bench-')));
  const write = (relative, text) => {
    const file = path.join(root, relative);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  };
  const compilerOptions = { strict: true, target: 'es2021', experimentalDecorators: true };
  write('package.json', JSON.stringify({ name: 'generated', dependencies: { typeorm: '1', pg: '8' } }));
  write('tsconfig.json', JSON.stringify({ compilerOptions }));
  write('src/stored.ts', BASE);
  const numbers = Array.from({ length: count }, (_, number) => number);
  write('src/entities.ts', numbers.map((number) => `export * from './${stem(number)}.entity';\n`).join(''));
  const entityFiles = numbers.map((number) => {
    write(`src/${stem(number)}.service.ts`, service(number));
    write(`src/${stem(number)}.controller.ts`, controller(number));
    write(`src/${stem(number)}.format.ts`, formatters(number));
    return write(`src/${stem(number)}.entity.ts`, entity(number, count));
  });
  try {
    return await use({ root, entityFiles });
  } finally {
    rmSync(root, { recursive: true });
  }
}

const stem = (number) => `module${Math.floor(number / PER_MODULE)}/item${number}`;
const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('\n');

const BASE = `import { CreateDateColumn, PrimaryGeneratedColumn, UpdateDateColumn } from 'typeorm';

export abstract class Stored {
  @PrimaryGeneratedColumn() id!: number;
  @CreateDateColumn() createdAt!: Date;
  @UpdateDateColumn() updatedAt!: Date;
}
`;

function entity(number, count) {
  const [parent, child, peer] = [count - 1, 1, 7].map((step) => `Item${(number + step) % count}`);
  return `import { Column, Entity, Index, JoinTable, ManyToMany, ManyToOne, OneToMany } from 'typeorm';
import { ${parent}, ${child}, ${peer} } from '../entities';
import { Stored } from '../stored';

@Entity()
@Index(['parent', 'code'], { unique: true })
export class Item${number} extends Stored {
  @Column() code!: string;
${times(6, (index) => `  @Column({ type: 'text', nullable: true }) note${index}!: string | null;`)}

  @ManyToOne(() => ${parent}, (item) => item.children, { nullable: true })
  parent!: ${parent} | null;

  /** @indexBy code */
  @OneToMany(() => ${child}, (item) => item.parent)
  children!: ${child}[];

  @ManyToMany(() => ${peer})
  @JoinTable()
  peers!: ${peer}[];
}
`;
}

function service(number) {
  return `import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { Item${number} } from '../entities';

@Injectable()
export class Item${number}Service {
  constructor(@InjectRepository(Item${number}) private readonly items: Repository<Item${number}>) {}

  async codesOfChildren(id: number): Promise<string[]> {
    const item = await this.items.findOneOrFail({ where: { id }, relations: { children: true } });
    return item.children.map((child) => child.code);
  }

  async byId(ids: number[]): Promise<Map<number, Item${number}>> {
    const items = await this.items.find({ where: { id: In(ids) }, order: { code: 'ASC' } });
    return new Map(items.map((item) => [item.id, item]));
  }

  withPeers(): Promise<Item${number}[]> {
    return this.items.createQueryBuilder('item').leftJoinAndSelect('item.peers', 'peer').getMany();
  }
}
`;
}

function controller(number) {
  const route = (index) => `  @Get('view${index}/:id')
  async view${index}(@Param('id') id: string): Promise<{ codes: string[]; total: number }> {
    const codes = await this.service.codesOfChildren(Number(id));
    return { codes: codes.slice(0, ${index + 1}), total: codes.length };
  }
`;
  return `import { Controller, Get, Param } from '@nestjs/common';
import { Item${number}Service } from './item${number}.service';

@Controller('item${number}')
export class Item${number}Controller {
  constructor(private readonly service: Item${number}Service) {}

${times(6, route)}}
`;
}

function formatters(number) {
  const formatter = (
    index,
  ) => `export function format${number}_${index}(words: string[], width = ${index + 8}): string {
  const padded = words.filter((word) => word.trim() !== '').map((word) => word.padEnd(width));
  return padded.length > 3 ? padded.slice(0, 3).join(' ') + '…' : padded.join(' ');
}
`;
  return times(12, formatter);
}
