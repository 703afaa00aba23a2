import { Badge } from "../ui/Badge";
import type { Summary } from "./experiment";

export function StandingBadge({ finished, best, counts }: Summary) {
  if (counts.pending) return <Badge tone="info">{counts.pending} out</Badge>;
  if (!finished) return <Badge>Ready to ask</Badge>;
  return best ? <Badge tone="good">Finished</Badge> : <Badge tone="bad">None feasible</Badge>;
}
