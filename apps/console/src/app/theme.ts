import { createTheme } from '@mantine/core';

const FONT = "'Inter Variable', system-ui, sans-serif";

export const theme = createTheme({
  fontFamily: FONT,
  fontSizes: { xs: '0.78rem', sm: '0.875rem', md: '0.875rem', lg: '1rem', xl: '1.25rem' },
  headings: {
    fontFamily: FONT,
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.6rem' }, h2: { fontSize: '1rem' }, h3: { fontSize: '0.875rem' } },
  },
  colors: {
    brand: [
      '#f1f0ff',
      '#e2e0fd',
      '#c5c1fa',
      '#aaa4f8',
      '#8d85f5',
      '#756cf1',
      '#5b50e6',
      '#4c41d4',
      '#4036b5',
      '#342c92',
    ],
    dark: [
      '#e3e6ee',
      '#c2c7d4',
      '#9ea6b8',
      '#7e879b',
      '#3b4252',
      '#2c3240',
      '#1f2430',
      '#171b24',
      '#12151c',
      '#0c0e13',
    ],
  },
  primaryColor: 'brand',
  primaryShade: 6,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' }, overlayProps: { backgroundOpacity: 0.4 } } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] } },
    Menu: { defaultProps: { shadow: 'md', position: 'bottom-end', withInitialFocusPlaceholder: false } },
  },
});
