// A CSS animation wakes the compositor sixty times a second, even one made of steps. Without a
// GPU, that is processor time which the starting app needs.
const FRAME_MS = 160;

const stillness = matchMedia('(prefers-reduced-motion: reduce)');
let timer: number | undefined;

/** Counts `--frame` up on each `data-animated` element, for as long as there is one to see. */
export function animate(): void {
  clearInterval(timer);
  const elements = document.querySelectorAll<HTMLElement>('[data-animated]');
  if (elements.length === 0 || stillness.matches || document.hidden) return;
  let frame = 0;
  timer = window.setInterval(() => {
    frame++;
    for (const element of elements) element.style.setProperty('--frame', String(frame));
  }, FRAME_MS);
}

stillness.addEventListener('change', animate);
document.addEventListener('visibilitychange', animate);
