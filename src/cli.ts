#!/usr/bin/env node
import { main } from '@ortholearn/cli';

void main(process.argv);
