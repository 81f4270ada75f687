// Runs in the browser. The text never leaves it.
import { modelFromBytes } from 'ortholearn';

const tagger = await modelFromBytes(await (await fetch('tagger.model')).arrayBuffer());
const [input, output] = [document.querySelector('textarea'), document.querySelector('output')];

input.addEventListener('input', () => {
  const [tags] = tagger.predict([input.value]);
  output.textContent = tags.join(', ') || 'none';
});
input.disabled = false;
