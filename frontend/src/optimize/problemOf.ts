import type { JobOf } from "../jobs/types";
import { asked, type Problem } from "../plate/types";
import type { Task } from "./tasks";

/** A stored request has every condition and limit filled in, though its schema lets them go. */
export function problemOf({ request }: JobOf<Task | "simulation">): Problem {
  const { conditions, limits, wall_model } = request as Problem;
  return { ...asked(request), conditions, limits, wall_model };
}
