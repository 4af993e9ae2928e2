'use client';
import { useEffect } from 'react';
import { runAll } from '../files.js';

export default function Page() {
  useEffect(() => {
    globalThis.runAll = async () => runAll(await (await fetch('/dem.tif')).blob());
  }, []);
  return <p>Sightline</p>;
}
