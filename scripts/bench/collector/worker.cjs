// Runs as many queries as it is asked for, from under three layers of an application, and answers with their cost.
const { createRequire } = require('node:module');

const from = (stack) => createRequire(`${stack}/`);
let spans = 0;

if (process.env.WITH_OPENTELEMETRY) {
  const load = from(process.env.RUNNERS_STACK);
  const { NodeTracerProvider, BatchSpanProcessor } = load('@opentelemetry/sdk-trace-node');
  const exporter = { export: (_, done) => done({ code: 0 }), shutdown: async () => {} };
  const counter = { onStart() {}, onEnd: () => spans++ };
  new NodeTracerProvider({ spanProcessors: [new BatchSpanProcessor(exporter), counter] }).register();
  new (load('@opentelemetry/instrumentation-pg').PgInstrumentation)().enable();
}

const { DataSource, EntitySchema } = from(process.env.TYPEORM_STACK)('typeorm');

const Depot = new EntitySchema({
  name: 'Depot',
  columns: {
    id: { type: 'int', primary: true },
    name: { type: 'text' },
    city: { type: 'text' },
    bays: { type: 'int' },
  },
});
const database = new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  entities: [Depot],
  synchronize: true,
});
const depots = database.getRepository(Depot);
const ready = database.initialize().then(() => {
  const rows = Array.from({ length: 100 }, (_, id) => ({ id, name: `Depot ${id}`, city: 'Leeds', bays: 4 }));
  return depots.upsert(rows, ['id']);
});

const findDepot = async (id) => await depots.findOne({ where: { id } });
const describeDepot = async (id) => (await findDepot(id)).name;

async function run(count) {
  for (let query = 0; query < count; query++) await describeDepot(query % 100);
}

process.on('message', async (count) => {
  await ready;
  const [start, before] = [performance.now(), process.cpuUsage()];
  await run(count);
  const { user, system } = process.cpuUsage(before);
  process.send({
    elapsed: ((performance.now() - start) * 1000) / count,
    cpu: (user + system) / count,
    spans,
  });
});
