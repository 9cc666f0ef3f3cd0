type Numbers = ArrayBufferView & { readonly length: number };
type NumbersType = new (buffer: ArrayBuffer, offset: number, length: number) => Numbers;

/** VS Code counts the buffers of a message in one byte, and silently drops the rest. Ten shapes have more. */
const MOST_BUFFERS = 200;

function mapArrays(value: unknown, change: (array: Numbers) => Numbers): unknown {
  if (ArrayBuffer.isView(value)) return change(value as Numbers);
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapArrays(item, change)]));
}

function roomFor({ byteLength }: Numbers): number {
  return 8 * Math.ceil(byteLength / 8);
}

/** The same message for a webview. If it has very many typed arrays, they are copied into one buffer. */
export function packed<Message>(message: Message): Message {
  const arrays: Numbers[] = [];
  mapArrays(message, (array) => (arrays.push(array), array));
  if (arrays.length <= MOST_BUFFERS) return message;
  const bytes = new Uint8Array(arrays.reduce((sum, array) => sum + roomFor(array), 0));
  let offset = 0;
  return mapArrays(message, (array) => {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    const copy = new (array.constructor as NumbersType)(bytes.buffer, offset, array.length);
    offset += roomFor(array);
    return copy;
  }) as Message;
}
