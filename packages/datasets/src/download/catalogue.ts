// The public data sets, each at one commit of its repository. docs/data.md credits their authors.

export type RemoteFile = readonly [name: string, bytes: number, sha256: string];

export interface RemoteSet {
  /** Under the host or its mirror. */
  readonly folder: string;
  readonly files: readonly RemoteFile[];
}

export const DEFAULT_HOST = 'https://raw.githubusercontent.com';
const MULAN = 'tsoumakas/mulan/43f6389095ad71984264db4387a8074b22bc7d4a/data/multi-label';
const MVLEARN = 'mvlearn/mvlearn/003dccea563926fca5d957f5bbf39c1494acfe94/mvlearn/datasets';

/** ARFF files whose rows are joined in this order, and the XML file that names their labels. */
export const MULTILABEL_SETS = {
  emotions: {
    folder: `${MULAN}/emotions`,
    files: [
      ['emotions.arff', 380476, '6f2f790047073d1293ac0872c0d55f2dc98b6177802fc96c6b66b309dfee1e4b'],
      ['emotions.xml', 323, 'dbce8e6ccbbb2fcbfd9e9edbb230d7ed12692c6e13f59fdbc0161fa9b6cf2dc0'],
    ],
  },
  yeast: {
    folder: `${MULAN}/yeast`,
    files: [
      ['yeast.arff', 2416688, '55c07a3b6ff885ae338fb6987a1d57f55572b29809922c2822c4885c61230dd7'],
      ['yeast.xml', 526, 'c3056cc26444b5158b1588d1b73bec9c45429e10f0957ad085903423cb81f247'],
    ],
  },
  scene: {
    folder: `${MULAN}/scene`,
    files: [
      ['scene-train.arff', 3127968, 'b53ba93bdf412de922e3960389bcee24744fa3e872ce610511fc1d750888b64d'],
      ['scene-test.arff', 3090742, 'ea38d20296b3ff7e220f477a3b802a9bcb2d768881fe6ee163efbc97ea527a42'],
      ['scene.xml', 285, '55d8b247b949ad5c52e5a73d8c6775ec6e5469ce9682465b45b333b68ee4bcc5'],
    ],
  },
  birds: {
    folder: `${MULAN}/birds`,
    files: [
      ['birds-train.arff', 539367, '8f215db6ee163149901e753977f631ba8bea0e0e8e1abc42b234414822f8ae36'],
      ['birds-test.arff', 540883, '51ba6326d65ccdd7c755b6461280eb6d2769c7f59d8e12fd4250f91e6ca28326'],
      ['birds.xml', 889, '0f4ea547b2b3d538c8402662daf689e0d4520cc8b4f5ba113c2e7c01700f010f'],
    ],
  },
  corel5k: {
    folder: `${MULAN}/corel5k`,
    files: [
      ['Corel5k-sparse.arff', 377579, '12c06161d2367f919f6da912089a6c9180c115cfcefa37afacfdeb903930eb7e'],
      ['Corel5k.xml', 11222, '54ef6a6ccb7ca9b77524052b34b306d5d501661a5609b9d1cc7085b2b597679d'],
    ],
  },
  bibtex: {
    folder: `${MULAN}/bibtex`,
    files: [
      ['bibtex.arff', 3457832, 'a282a6d1fb3cdaf39bde3f81cd4e6079850a7a538a6bc44f8b4ed95dfe1e5014'],
      ['bibtex.xml', 5880, '08fe20013c1e75dcf1888c185f5187c95e76495b8518ce289b4d3afce38d1232'],
    ],
  },
  delicious: {
    folder: `${MULAN}/delicious`,
    files: [
      ['delicious.arff', 3773732, 'b944de0bca910050c11d97eed57d17b073110ea3646a587f3d15d127cf581aab'],
      ['delicious.xml', 34303, '4e0c0f93c7d86a39b9fca4aaefaa00e9428f2c80277732dfbf03ca48e2c14da2'],
    ],
  },
} satisfies Record<string, RemoteSet>;

/** A file for each view, in the paper's order, each with the digit as its last column. */
export const MFEAT: RemoteSet = {
  folder: `${MVLEARN}/UCImultifeature`,
  files: [
    ['mfeat-fac.csv', 1469530, 'fc9f88143a423f7cf9df6ce9a2afcdde23c1d4e3202e436e17447c09945da1ca'],
    ['mfeat-fou.csv', 1278159, 'b517f89501eff177b4daf897d8f7e8eb6a5b0e5671f740e57cc1d768f6b969b3'],
    ['mfeat-kar.csv', 1013847, '685544902516d302e92f84736cec34cb7268169b1f0dbba706dbd46dc76426df'],
    ['mfeat-mor.csv', 58768, '44c5c8cc7a06b3540947729c55f95dabd8bfc4eb422ccfecad625e769c2a99e8'],
    ['mfeat-pix.csv', 966853, '4aabd68ecf903736cabcaa1c8e4b32e62384c827ced972e540ac2580d1bd26bd'],
    ['mfeat-zer.csv', 668481, '9d89df4f793790fc318e0a598eaa06cea0fd5f22734731e1c3e53fda0c108ea9'],
  ],
};
