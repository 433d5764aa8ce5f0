// What the original Eval has and evaltui leaves out, known by its names.

const FEATURES = {
  arrow: [
    'Arrow tables are',
    /^(?:Table|Arrow\w*|RecordBatch|arrow_\w+|(?:read|write)_(?:csv|parquet|ipc|arrow|feather))$/,
  ],
  capnp: ["Cap'n Proto is", /^(?:Schema|Capn\w*|capnp?_\w+)$/],
  grammar: ['`Grammar` and its parsers are', /^(?:Grammar|grammar_\w+)$/],
  tensors: [
    'tensors and differentiation are',
    /^(?:[Tt]ensor\w*|grad|gradient|backward|no_grad|zero_grad|matmul|softmax|relu|sigmoid|(?:ad|tf)_\w+)$/,
  ],
  python: ['the Python bridge is', /^py_\w+$/],
} as const;

export function leftOut(feature: keyof typeof FEATURES, spelling: string): string {
  return `${spelling} is not available: ${FEATURES[feature][0]} left out of evaltui`;
}

/** The advice for an unbound name that belongs to one of them. */
export function adviseOnLeftOut(name: string): string | undefined {
  const feature = (Object.keys(FEATURES) as (keyof typeof FEATURES)[]).find((key) => FEATURES[key][1].test(name));
  return feature && leftOut(feature, `\`${name}\``);
}
