import { checkContract } from './contract.js';
import { checkEnding, holdUntilKilled } from './ending.js';

if (process.argv[2] === 'hold') holdUntilKilled();
else {
  checkContract();
  checkEnding();
}
