// A thread that helps within one fit or prediction, with the tasks that it can be given by name.
import { findNeighbours, runBoosters } from '@ortholearn/classifiers';
import { callKernels } from '@ortholearn/linalg';
import { help } from '@ortholearn/node';

help({ callKernels, findNeighbours, runBoosters });
