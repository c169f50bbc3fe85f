export { sampleContextGain } from './context-gain';
export { codeBytesByFrequency } from './frequency-tables';
export { codeMixedIntegers, integerModelBytes } from './integer-model';
export { surveyGuesses, surveyLowBitRepeats, surveySpread, surveyStateBytes } from './integer-survey';
export { packOffsets, surveyBounds, unpackOffsets } from './offsets';
export { gatherPresentValues, scatterPresentValues } from './present';
export { finishRangeEncoder, startRangeDecoder, startRangeEncoder } from './range-coder';
export { codeMixedText, textModelBytes } from './text-model';
