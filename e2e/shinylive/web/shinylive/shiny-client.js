// As much of Shiny's client as the shell and `verify` look at.
const { result } = window.parent;

window.Shiny = {
  shinyapp: {
    config: { sessionId: '1' },
    isConnected: () => true,
    $values: { result },
    $errors: {},
  },
  setInputValue() {},
  notifications: {
    show: ({ html }) =>
      document.body.insertAdjacentHTML('beforeend', `<p role="alert">${html}</p>`),
  },
};
document.getElementById('result').textContent = result;
