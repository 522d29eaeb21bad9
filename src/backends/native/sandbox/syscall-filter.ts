interface Calls {
  /** The kernel's AUDIT_ARCH value. */
  abi: number;
  socket: number;
  socketpair: number;
  keyring: number[];
}

const CALLS: Partial<Record<string, Calls>> = {
  x64: { abi: 0xc000003e, socket: 41, socketpair: 53, keyring: [248, 249, 250] },
  arm64: { abi: 0xc00000b7, socket: 198, socketpair: 199, keyring: [217, 218, 219] },
};
/** An io_uring can make sockets without calling `socket`. */
const IO_URING_SETUP = 425;
const X32_CALLS = 0x40000000;
const AF_UNIX = 1;
const [SOCK_STREAM, SOCK_SEQPACKET, SOCK_TYPE_MASK] = [1, 5, 0xf];

type Instruction = [code: number, ifTrue: number, ifFalse: number, operand: number];

const load = (offset: number): Instruction => [0x20, 0, 0, offset];
const skip = (value: number, ifEqual: number, otherwise: number): Instruction => [
  0x15,
  ifEqual,
  otherwise,
  value,
];
const mask = (bits: number): Instruction => [0x54, 0, 0, bits];
const skipNextIfBelow = (value: number): Instruction => [0x35, 0, 1, value];
const failWith = (errno: number): Instruction => [0x06, 0, 0, 0x00050000 | errno];
const ALLOW: Instruction = [0x06, 0, 0, 0x7fff0000];
const [NO_SUCH_CALL, NO_ACCESS] = [failWith(38), failWith(13)];
// Offsets in struct seccomp_data.
const [CALL, ABI, FIRST_ARGUMENT, SECOND_ARGUMENT] = [0, 4, 16, 24];

/**
 * A seccomp program that keeps the app from the user's kernel keyring and, on request, from Unix
 * sockets. The X server and some buses listen on abstract ones, which have no file to hide and are
 * open to all who share the network.
 */
export function syscallFilter(allowsUnixSockets: boolean, arch: string = process.arch): Buffer {
  const calls = CALLS[arch];
  if (!calls) throw new Error(`The sandbox does not know the system calls of ${arch}.`);
  const program = [
    load(ABI),
    skip(calls.abi, 1, 0),
    NO_SUCH_CALL,
    load(CALL),
    skipNextIfBelow(X32_CALLS),
    NO_SUCH_CALL,
    ...[...calls.keyring, IO_URING_SETUP].flatMap((call) => [skip(call, 0, 1), NO_SUCH_CALL]),
    ...(allowsUnixSockets ? [] : refuseUnixSockets(calls)),
    ALLOW,
  ];
  return Buffer.concat(program.map(encode));
}

const refuseUnixSockets = ({ socket, socketpair }: Calls): Instruction[] => [
  skip(socket, 0, 4),
  load(FIRST_ARGUMENT),
  skip(AF_UNIX, 0, 1),
  NO_ACCESS,
  ALLOW,
  // A pair of datagram sockets can also send to any other address. These two kinds cannot.
  skip(socketpair, 0, 5),
  load(SECOND_ARGUMENT),
  mask(SOCK_TYPE_MASK),
  skip(SOCK_STREAM, 2, 0),
  skip(SOCK_SEQPACKET, 1, 0),
  NO_ACCESS,
];

function encode([code, ifTrue, ifFalse, operand]: Instruction): Buffer {
  const bytes = Buffer.from([code, 0, ifTrue, ifFalse, 0, 0, 0, 0]);
  bytes.writeUInt32LE(operand, 4);
  return bytes;
}
