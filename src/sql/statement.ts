// Binds, plans and runs one query, and the subqueries whose values it needs first.
import type { SelectStatement } from 'pgsql-ast-parser';
import { FrcError } from '../errors.js';
import { constant, type Expression } from '../query/expression.js';
import { parametersOf } from '../query/sql/parameters.js';
import { Syntax } from '../query/sql/parse.js';
import { type Block, materialized } from './bind/block.js';
import { bindSelect } from './bind/select.js';
import type { Catalog } from './catalog.js';
import { optimize } from './optimizer/optimize.js';
import { Search } from './optimizer/search.js';
import { Attributes, type Reference } from './plan/attributes.js';
import { type Plan, placeOf } from './plan/nodes.js';
import { Session } from './run/context.js';
import { execute } from './run/execute.js';
import type { Settings } from './settings.js';
import { type Batch, scalarAt } from './vectors/vector.js';

/** Names in WITH that each use the one before twice would multiply without end. */
const MAX_SELECTS = 1000;

export interface Planned {
  plan: Plan;
  outputs: { name: string; reference: Reference }[];
}

export class Statement {
  readonly catalog: Catalog;
  readonly settings: Settings;
  readonly session: Session;
  /** Those of the subqueries, in the order that they ran, and then the query's own. */
  readonly plans: Plan[] = [];
  /** In nanoseconds. */
  cost = 0;
  plansPriced = 0;
  private readonly attributes = new Attributes();
  private operators = 0;

  constructor(catalog: Catalog, settings: Settings) {
    this.catalog = catalog;
    this.settings = settings;
    this.session = new Session(catalog.heap, catalog.database, settings);
  }

  async prepare(sql: string): Promise<Planned> {
    const { catalog, attributes } = this;
    const syntax = new Syntax({ text: sql, subject: 'query' });
    const parameter = parametersOf(this.settings.parameters, syntax.parameters);
    const valuesOf = (block: Block): Promise<Expression[]> => this.valuesOf(block);
    let selects = 0;
    const counted: typeof bindSelect = (statement, own) => {
      if (++selects <= MAX_SELECTS) return bindSelect(statement, own);
      throw new FrcError(
        'limit',
        `a query may have ${MAX_SELECTS} SELECTs, and one in WITH counts each time it is used`,
      );
    };
    const environment = {
      syntax,
      catalog,
      attributes,
      views: [],
      outer: undefined,
      parameter,
      bindSelect: counted,
      valuesOf,
    };
    return this.plan(await counted(syntax.root as SelectStatement, environment));
  }

  /** Each batch has a vector for each output. */
  async *run({ plan, outputs }: Planned): AsyncGenerator<Batch> {
    const places = outputs.map(({ reference }) => placeOf(plan.columns, reference));
    for await (const { rows, vectors } of execute(this.session.root, plan))
      yield { rows, vectors: places.map((place) => vectors[place]) };
  }

  private async plan(bound: Block): Promise<Planned> {
    const { block, references } = materialized(this.attributes, bound);
    const search = new Search(this.catalog, this.attributes, this.settings);
    const { plan, cost } = await optimize(search, block, references, () => this.operators++);
    this.plans.push(plan);
    this.cost += cost;
    this.plansPriced += search.plansPriced;
    return { plan, outputs: references.map((reference, at) => ({ name: block.outputs[at].name, reference })) };
  }

  private async valuesOf(block: Block): Promise<Expression[]> {
    const planned = await this.plan(block);
    const values: Expression[] = [];
    for await (const { rows, vectors } of this.run(planned))
      for (let row = 0; row < rows; row++)
        values.push(constant(planned.outputs[0].reference, scalarAt(this.catalog.heap, vectors[0], row)));
    return values;
  }
}
