// Installs the dependencies on a fresh clone, so that each npm script works on its own.
import { install } from './npm.mjs';

install('.');
