// The method embedding: what it found, in words.
import { AutoEmbedding } from '@ortholearn/auto';
import { type Pipeline, countOf } from '@ortholearn/core';
import { formatValue } from '@ortholearn/report';

/** The AutoEmbedding among a pipeline's steps. */
export const embeddingOf = (model: Pipeline): AutoEmbedding | undefined =>
  Object.values<unknown>(model.steps).find((step) => step instanceof AutoEmbedding);

/** For a fitted model. */
export function retrievalOf(model: Pipeline): { before: number; after: number; heldOut: string } | undefined {
  const { rawScore: before, score: after, settings } = embeddingOf(model) ?? {};
  return before === undefined || after === undefined || !settings
    ? undefined
    : { before, after, heldOut: settings.heldOut };
}

export function retrievalInWords(model: Pipeline, features: number): string[] {
  const [retrieval, embedding] = [retrievalOf(model), embeddingOf(model)];
  if (!retrieval || !embedding) return [];
  const { before, after, heldOut } = retrieval;
  const width = Math.min(features, embedding.getParams().nComponents);
  return [
    `Retrieval precision on held-out ${heldOut} was ${formatValue(before)} before, with ${countOf(features, 'feature')}, and is ${formatValue(after)} after, with ${width}.`,
    heldOut === 'ids'
      ? "That is the share of a row's matches that are its nearest rows, by cosine, for ids that the fit had not seen."
      : "That is the share of a row's ten nearest training rows, by cosine, that have one of its labels.",
    'Those rows also chose the settings, so it is a little optimistic.',
    ...(after > before
      ? []
      : ['The embedding finds no better neighbours than the features did. More --components may help.']),
  ];
}
