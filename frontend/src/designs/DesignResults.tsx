import { useQuery } from "@tanstack/react-query";
import { previewQuery } from "../plate/queries";
import { InputsCard } from "../plate/results/InputsCard";
import { PlateResults } from "../plate/results/PlateResults";
import type { Plate } from "../plate/types";
import { Loaded } from "../ui/Loaded";

/** A design holds inputs alone, so it is simulated when it is shown. */
export function DesignResults({ plate }: { plate: Plate }) {
  return (
    <Loaded query={useQuery(previewQuery(plate))}>
      {(result) => (
        <>
          <PlateResults simulation={result} />
          <InputsCard problem={plate} design={result.design} />
        </>
      )}
    </Loaded>
  );
}
