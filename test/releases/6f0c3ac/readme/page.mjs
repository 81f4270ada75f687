// page.mjs
import { openTagger } from './tagger.mjs';

const tag = await openTagger(await (await fetch('tickets.model')).arrayBuffer());
const [input, output] = document.querySelectorAll('input, output');
input.oninput = () => (output.value = tag({ body: input.value }).join(', '));
input.disabled = false;
