// tagger.mjs
import { encodeRecords, modelFromBytes, savedSchema } from 'ortholearn';

export async function openTagger(bytes) {
  const model = await modelFromBytes(bytes);
  const schema = savedSchema(model);
  return (ticket) => {
    const X = encodeRecords([ticket], schema, { missing: 'keep', unseen: 'zeros' });
    const predicted = model.predict(X);
    // With --target, a row gets one class. With --labels, it gets a 0 or a 1 for each tag.
    return schema.target ? predicted : schema.labelNames.filter((_, label) => predicted.get(0, label));
  };
}
