import type { MockServer } from '../../../../server/index.js';

/** What a journey of the late-work app must do. Times are in its units, from the tap that starts it. */
export interface Outcome {
  /** What it reports, in order, each with its time in front. */
  marks: string[];
  /** When its own requests reach the server. */
  requests?: number[];
}

/** Journeys that can run side by side, and the server that they meet. */
export interface Scene {
  title: string;
  journeys: Record<string, Outcome>;
  scheme?: 'http' | 'https';
  /** Called for each journey, with the route of its requests. */
  serve?: (server: MockServer, route: string, unitMs: number) => void;
}

/** Each journey as a scene of its own, so that no other's timer can wake it. */
export function apart(scene: Scene): Scene[] {
  return Object.entries(scene.journeys).map(([name, outcome]) => ({
    ...scene,
    title: `${scene.title}: ${name}`,
    journeys: { [name]: outcome },
  }));
}
