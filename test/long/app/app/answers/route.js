import { runAll } from '../../files.js';

export const dynamic = 'force-dynamic';

export async function GET() {
  return Response.json(await runAll('public/dem.tif'));
}
