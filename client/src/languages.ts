export const LANGUAGES = ['typescript', 'typescriptreact'];
