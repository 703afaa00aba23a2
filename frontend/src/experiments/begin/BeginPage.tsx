import { Redirect } from "wouter";
import { WithPlate } from "../../plate/WithPlate";
import { DeclaredForm } from "./DeclaredForm";
import { PlateForm } from "./PlateForm";
import "../experiments.css";

export function BeginPage({ kind }: { kind: string }) {
  if (kind === "variables") return <DeclaredForm />;
  if (kind !== "plate") return <Redirect to="/experiments/new/plate" replace />;
  return <WithPlate>{(plate) => <PlateForm plate={plate} />}</WithPlate>;
}
