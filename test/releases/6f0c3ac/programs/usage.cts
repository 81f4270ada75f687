import ortholearn = require('ortholearn');
import cluster = require('ortholearn/cluster');

export const search = new ortholearn.AutoSearch({
  executor: new cluster.RedisExecutor({ url: 'redis://localhost' }),
});
// @ts-expect-error: a wrong option
export const occa = new ortholearn.OCCA({ components: 2 });
