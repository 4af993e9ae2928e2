import './styles/index.css';
import { App } from './app/app.js';
import { droppedSource, launchSource } from './session/sources.js';

const { body } = document;
const app = new App(body);
const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

addEventListener('dragover', (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  body.classList.add('dropping');
});
addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || body.classList.remove('dropping'));
addEventListener('drop', (event) => {
  body.classList.remove('dropping');
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  app.open(droppedSource(event.dataTransfer));
});

// A canvas does not wait for its font, as text does.
const fonts = Promise.allSettled([400, 600].map((weight) => document.fonts.load(`${weight} 12px Inter`)));
app.open(fonts.then(launchSource));
