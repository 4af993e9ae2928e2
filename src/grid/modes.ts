// What a viewshed's cells can hold. A mode's flag value, control, sample type and legend all come from its entry.

export interface Mode {
  /** What a cell holds. */
  help: string;
  /** Its name on a form or in a legend. */
  label: string;
  sampleType: 'uint8' | 'float32';
  unit?: 'm' | '°';
  /** Whether hidden cells get a value too, for which the whole horizon is needed. */
  coversHidden?: true;
}

/**
 * The kernel numbers the modes in this order.
 * @example
 * VIEWSHED_MODES.height.label; // 'Height needed'
 */
export const VIEWSHED_MODES = {
  visible: { help: '1 or 0', label: 'Visible or hidden', sampleType: 'uint8' },
  height: {
    help: 'the target height needed to be seen',
    label: 'Height needed',
    sampleType: 'float32',
    unit: 'm',
    coversHidden: true,
  },
  elevation: {
    help: 'the ground plus that',
    label: 'Elevation needed',
    sampleType: 'float32',
    unit: 'm',
    coversHidden: true,
  },
  angle: { help: 'the pitch to each visible target', label: 'Pitch', sampleType: 'float32', unit: '°' },
} satisfies Record<string, Mode>;

export type ViewshedMode = keyof typeof VIEWSHED_MODES;
export const MODES = Object.keys(VIEWSHED_MODES) as ViewshedMode[];
