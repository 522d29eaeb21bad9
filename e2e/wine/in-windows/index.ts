import { checkContract } from './contract.js';
import { checkEnding, holdUntilKilled } from './ending.js';
import { checkHeldSocket } from './held-socket.js';

if (process.argv[2] === 'hold') holdUntilKilled();
else {
  checkContract();
  checkEnding();
  checkHeldSocket();
}
