// Runs each module against each database, and prints what it gave and how many selects of our tables it took.
import 'reflect-metadata';
import pg from 'pg';
import { connect } from './model.js';

let queries = 0;
const { query } = pg.Client.prototype;
pg.Client.prototype.query = function (statement, ...rest) {
  if (/from "(?:region|district|school)"/i.test(statement.text ?? statement)) queries++;
  return query.call(this, statement, ...rest);
};

const [urls, ...modules] = process.argv.slice(2);
const outcomes = [];
for (const url of JSON.parse(urls)) {
  const { fresh, close } = await connect(url);
  const byModule = {};
  for (const name of modules) {
    const { run } = await import(`./${name}.js`);
    queries = 0;
    const outcome = await run(fresh()).then(
      (result) => ({ result: result.sort() }),
      (error) => ({ error: error.message }),
    );
    byModule[name] = { ...outcome, queries };
  }
  outcomes.push(byModule);
  await close();
}
console.log(JSON.stringify(outcomes));
