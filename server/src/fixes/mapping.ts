import ts from 'typescript';
import type { Span } from '../findings/finding';
import type { Entity } from '../model/entity';
import type { Member } from '../model/member';
import { unclear, type Code, type Mapping, type MemberMapping, type OptionList } from '../orms/spelling';
import { CodeWriter } from './code';
import { optionsInBuilder } from './options/in-builder';
import { optionsInDecorator } from './options/in-decorator';
import { optionsInObject } from './options/in-object';
import type { WrittenOptions } from './options/written-options';
import type { Held, Patch } from './patch';
import { ormOf, spellingOf } from './spellings';
import { addDecorator } from './text/decorators';
import type { Draft } from './text/draft';
import { removal } from './text/lines';
import { insertItem } from './text/lists';
import { isMethodCall } from './text/nodes';
import { asArray, asObject, resultOf } from './text/objects';

export function mappingOf<Kind extends Member>(
  patch: Patch,
  { entity, member }: Held<Kind>,
): MemberMapping<Kind> {
  return Object.assign(new WrittenMapping(patch, entity, member), { member });
}

export function entityMappingOf(patch: Patch, entity: Entity): Mapping {
  return new WrittenMapping(patch, entity, entity);
}

/** The object that a schema is made from. */
export function schemaObjectOf(draft: Draft, { declaration }: Entity): ts.ObjectLiteralExpression {
  const call = ts.findAncestor(draft.nodeAt(declaration), ts.isCallOrNewExpression);
  return asObject(call?.arguments?.[0]) ?? unclear('the schema is not written here');
}

/** Finds its nodes anew for each edit. */
class WrittenMapping implements Mapping {
  constructor(
    private readonly patch: Patch,
    readonly entity: Entity,
    private readonly mapped: Entity | Member,
  ) {}

  textOf(option: string): string | undefined {
    return this.#main().textOf(option);
  }

  set(option: string, value: Code): void {
    this.#main().set(option, value);
  }

  unset(option: string): void {
    this.#main().unset(option);
  }

  append(option: string, item: Code): void {
    this.#main().append(option, item);
  }

  optionsOf(name: string): OptionList {
    const { file } = this.#spanOf(name);
    const signature = spellingOf(this.entity.setting).signatureOf(name);
    return this.#optionList(file, (draft) =>
      optionsInDecorator(draft, this.#decorator(name), signature, (argument) => this.#isType(argument, file)),
    );
  }

  addDecorator(name: string, args: Code[], place: 'above' | 'below'): void {
    const { file } = this.#spanOf(this.#mainName());
    const text = new CodeWriter(this.patch, file, this.entity).decorator({ name, args });
    addDecorator(this.patch.draft(file), this.#decorator(this.#mainName()), text, place);
  }

  removeDecorator(name: string): void {
    const draft = this.patch.draft(this.#spanOf(name).file);
    for (const { span } of this.mapped.decorators.filter(({ value }) => value === name)) {
      const decorator = this.#decorator(name, span);
      draft.splice(removal(draft.text, decorator.getStart(), decorator.end));
    }
  }

  replaceDecorator(name: string): void {
    const { file } = this.#spanOf(this.#mainName());
    const text = this.patch.names(file).ofLibrary(name, this.entity.setting);
    this.patch.draft(file).replace(calleeOf(this.#decorator(this.#mainName())), text);
  }

  #main(): OptionList {
    const { mapped } = this;
    if (mapped.style !== 'schema') return this.optionsOf(this.#mainName());
    return this.#optionList(mapped.declaration.file, (draft) => {
      if (!('path' in mapped)) return optionsInObject(draft, schemaObjectOf(draft, mapped));
      const { parent } = draft.nodeAt(mapped.span);
      const value = ts.isPropertyAssignment(parent) ? resultOf(parent.initializer) : parent;
      if (ts.isObjectLiteralExpression(value)) return optionsInObject(draft, value);
      return isMethodCall(value)
        ? optionsInBuilder(draft, value)
        : unclear('the property is not written here');
    });
  }

  #optionList(file: string, read: (draft: Draft) => WrittenOptions): OptionList {
    const [draft, writer] = [this.patch.draft(file), new CodeWriter(this.patch, file, this.entity)];
    const refuseIfInherited = (option: string): void => {
      if (this.mapped.options[option]) unclear(`${option} is set elsewhere`);
    };
    return {
      textOf: (option) => read(draft).find(option)?.getText(),
      set: (option, value) => read(draft).set(option, writer.value(value)),
      unset: (option) => void (read(draft).unset(option) || refuseIfInherited(option)),
      append(option, item) {
        const list = read(draft).find(option);
        if (list)
          return insertItem(draft, asArray(list)?.elements ?? unclear('not a list'), writer.value(item));
        refuseIfInherited(option);
        read(draft).set(option, writer.value([item]));
      },
    };
  }

  #mainName(): string {
    const { decorators } = this.mapped;
    const names = ormOf(this.entity.setting).entityDecorators;
    const main =
      'path' in this.mapped ? decorators[0] : decorators.find(({ value }) => names.includes(value));
    return main?.value ?? unclear('no decorator');
  }

  #spanOf(decorator: string): Span {
    return (
      this.mapped.decorators.find(({ value }) => value === decorator)?.span ?? unclear(`no @${decorator}`)
    );
  }

  #decorator(name: string, span = this.#spanOf(name)): ts.Decorator {
    const node = ts.findAncestor(this.patch.draft(span.file).nodeAt(span), ts.isDecorator);
    const isOwn =
      node && this.patch.names(span.file).libraryNameOf(calleeOf(node), this.entity.setting) === name;
    return isOwn ? node : unclear('a wrapper');
  }

  /** `String` or `DataType.TEXT`, as against a constant of the project's, which may hold options. */
  #isType(argument: ts.Expression, file: string): boolean {
    if (/^(?:String|Number|Boolean|Date)$/.test(argument.getText())) return true;
    if (this.patch.names(file).libraryNameOf(argument, this.entity.setting) !== undefined) return true;
    const isPart = ts.isCallExpression(argument) || ts.isPropertyAccessExpression(argument);
    return isPart && this.#isType(argument.expression, file);
  }
}

function calleeOf({ expression }: ts.Decorator): ts.Expression {
  return ts.isCallExpression(expression) ? expression.expression : expression;
}
