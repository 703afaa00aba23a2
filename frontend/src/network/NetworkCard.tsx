import { Link } from "wouter";
import { Card } from "../ui/Card";
import { useNetworkDraft } from "./draft";
import { NetworkSources, OpenNetworkButton, sizeOf } from "./OpenNetwork";
import "./network.css";

/** The first step of a job on the bench's network: which that is, or the ways to open one. */
export function NetworkCard() {
  const { network, name } = useNetworkDraft();
  return (
    <Card title="1. Network">
      {network ? (
        <div className="row">
          <p className="grow user-text">
            <strong>{name}</strong> <span className="muted">{sizeOf(network)}</span>
          </p>
          <Link className="button quiet" href="/network">
            View or edit it
          </Link>
          <OpenNetworkButton>Open another</OpenNetworkButton>
        </div>
      ) : (
        <NetworkSources />
      )}
    </Card>
  );
}
