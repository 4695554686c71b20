import { z } from 'zod';

// Left to itself zod tries `eval`, which the content security policy forbids and reports.
z.config({ jitless: true });
