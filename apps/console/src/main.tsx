import '@fontsource-variable/inter/wght.css';
import '@mantine/core/styles.css';
import '@mantine/dates/styles.css';
import '@mantine/notifications/styles.css';
import '@mantine/spotlight/styles.css';
import './app/global.css';
import { createRoot } from 'react-dom/client';
import { startSession } from './api/session.js';
import { App } from './app/app.js';

void startSession();
createRoot(document.getElementById('root') ?? document.body).render(<App />);
