// The public data sets, each at one commit of its repository. docs/data.md credits their authors.

export interface RemoteFile {
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}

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
      {
        name: 'emotions.arff',
        bytes: 380476,
        sha256: '6f2f790047073d1293ac0872c0d55f2dc98b6177802fc96c6b66b309dfee1e4b',
      },
      {
        name: 'emotions.xml',
        bytes: 323,
        sha256: 'dbce8e6ccbbb2fcbfd9e9edbb230d7ed12692c6e13f59fdbc0161fa9b6cf2dc0',
      },
    ],
  },
  yeast: {
    folder: `${MULAN}/yeast`,
    files: [
      {
        name: 'yeast.arff',
        bytes: 2416688,
        sha256: '55c07a3b6ff885ae338fb6987a1d57f55572b29809922c2822c4885c61230dd7',
      },
      {
        name: 'yeast.xml',
        bytes: 526,
        sha256: 'c3056cc26444b5158b1588d1b73bec9c45429e10f0957ad085903423cb81f247',
      },
    ],
  },
  scene: {
    folder: `${MULAN}/scene`,
    files: [
      {
        name: 'scene-train.arff',
        bytes: 3127968,
        sha256: 'b53ba93bdf412de922e3960389bcee24744fa3e872ce610511fc1d750888b64d',
      },
      {
        name: 'scene-test.arff',
        bytes: 3090742,
        sha256: 'ea38d20296b3ff7e220f477a3b802a9bcb2d768881fe6ee163efbc97ea527a42',
      },
      {
        name: 'scene.xml',
        bytes: 285,
        sha256: '55d8b247b949ad5c52e5a73d8c6775ec6e5469ce9682465b45b333b68ee4bcc5',
      },
    ],
  },
  birds: {
    folder: `${MULAN}/birds`,
    files: [
      {
        name: 'birds-train.arff',
        bytes: 539367,
        sha256: '8f215db6ee163149901e753977f631ba8bea0e0e8e1abc42b234414822f8ae36',
      },
      {
        name: 'birds-test.arff',
        bytes: 540883,
        sha256: '51ba6326d65ccdd7c755b6461280eb6d2769c7f59d8e12fd4250f91e6ca28326',
      },
      {
        name: 'birds.xml',
        bytes: 889,
        sha256: '0f4ea547b2b3d538c8402662daf689e0d4520cc8b4f5ba113c2e7c01700f010f',
      },
    ],
  },
  corel5k: {
    folder: `${MULAN}/corel5k`,
    files: [
      {
        name: 'Corel5k-sparse.arff',
        bytes: 377579,
        sha256: '12c06161d2367f919f6da912089a6c9180c115cfcefa37afacfdeb903930eb7e',
      },
      {
        name: 'Corel5k.xml',
        bytes: 11222,
        sha256: '54ef6a6ccb7ca9b77524052b34b306d5d501661a5609b9d1cc7085b2b597679d',
      },
    ],
  },
  bibtex: {
    folder: `${MULAN}/bibtex`,
    files: [
      {
        name: 'bibtex.arff',
        bytes: 3457832,
        sha256: 'a282a6d1fb3cdaf39bde3f81cd4e6079850a7a538a6bc44f8b4ed95dfe1e5014',
      },
      {
        name: 'bibtex.xml',
        bytes: 5880,
        sha256: '08fe20013c1e75dcf1888c185f5187c95e76495b8518ce289b4d3afce38d1232',
      },
    ],
  },
  delicious: {
    folder: `${MULAN}/delicious`,
    files: [
      {
        name: 'delicious.arff',
        bytes: 3773732,
        sha256: 'b944de0bca910050c11d97eed57d17b073110ea3646a587f3d15d127cf581aab',
      },
      {
        name: 'delicious.xml',
        bytes: 34303,
        sha256: '4e0c0f93c7d86a39b9fca4aaefaa00e9428f2c80277732dfbf03ca48e2c14da2',
      },
    ],
  },
} satisfies Record<string, RemoteSet>;

/** A file for each view, in the paper's order, each with the digit as its last column. */
export const MFEAT: RemoteSet = {
  folder: `${MVLEARN}/UCImultifeature`,
  files: [
    {
      name: 'mfeat-fac.csv',
      bytes: 1469530,
      sha256: 'fc9f88143a423f7cf9df6ce9a2afcdde23c1d4e3202e436e17447c09945da1ca',
    },
    {
      name: 'mfeat-fou.csv',
      bytes: 1278159,
      sha256: 'b517f89501eff177b4daf897d8f7e8eb6a5b0e5671f740e57cc1d768f6b969b3',
    },
    {
      name: 'mfeat-kar.csv',
      bytes: 1013847,
      sha256: '685544902516d302e92f84736cec34cb7268169b1f0dbba706dbd46dc76426df',
    },
    {
      name: 'mfeat-mor.csv',
      bytes: 58768,
      sha256: '44c5c8cc7a06b3540947729c55f95dabd8bfc4eb422ccfecad625e769c2a99e8',
    },
    {
      name: 'mfeat-pix.csv',
      bytes: 966853,
      sha256: '4aabd68ecf903736cabcaa1c8e4b32e62384c827ced972e540ac2580d1bd26bd',
    },
    {
      name: 'mfeat-zer.csv',
      bytes: 668481,
      sha256: '9d89df4f793790fc318e0a598eaa06cea0fd5f22734731e1c3e53fda0c108ea9',
    },
  ],
};
