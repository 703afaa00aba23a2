import { onDemand } from "../../ui/onDemand";

/** The canvas's library is fetched once there is a network to draw. */
export const Diagram = onDemand(async () => (await import("./DiagramCard")).DiagramCard);
