// What an app's R or Python code shows through the shinydesk package.
export const calls = {
  'calls.unsaved-title': '*{title}',
  'calls.secret-prompt': 'Enter {name}.',
  'calls.secret-kept': "You are asked only once. This computer's keychain protects what you enter.",
  'calls.no-keychain':
    'This computer has no keychain, or it is locked. What you enter is kept only until you close the program.',
} as const;
