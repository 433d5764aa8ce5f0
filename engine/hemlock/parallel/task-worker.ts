// The entry of a thread that runs Hemlock's tasks on another core.

import { serveTrips } from '../../host/cores/serve.ts';
import { schemeLanguage } from '../../scheme/language.ts';
import { hemlockLanguage } from '../language.ts';
import { Core } from './core.ts';

serveTrips((options) => new Core([hemlockLanguage, schemeLanguage], options));
