// The options that every map and chart takes.
import { SIGNAL_OPTIONS } from '../core/options/common.js';
import type { OptionDeclarations, Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';

export const PICTURE_OPTIONS = {
  title: { type: types.text('text'), help: 'the heading above the picture' },
  subtitle: { type: types.text('text'), help: 'smaller text under the title, wrapped to at most three lines' },
  format: { type: types.choice('format', { png: '', svg: '' }), default: 'png', help: "the file's format" },
  ...SIGNAL_OPTIONS,
} satisfies OptionDeclarations;

export interface PictureOptions extends Options<typeof PICTURE_OPTIONS> {}
export type PictureFormat = NonNullable<PictureOptions['format']>;
