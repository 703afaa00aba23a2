import { Dices, Grid3x3 } from "lucide-react";
import { adoptPlate } from "../plate/draft";
import type { Plate } from "../plate/types";
import { Button } from "../ui/Button";
import { useRun } from "./useRun";

interface Props {
  plate: Plate;
  /** As in "Adopted the optimum." */
  what: string;
  /** For the studies' names, as in "Optimum of Liner". */
  subject: string;
}

/** Puts a design that a search found on the bench, and studies it. */
export function StudyButtons({ plate, what, subject }: Props) {
  const [tolerance, sweep] = [useRun("tolerance"), useRun("sweep")];
  const study = (run: typeof sweep) => () => run.start(adoptPlate(plate, what), subject);
  return (
    <>
      <Button icon={Dices} busy={tolerance.isPending} onClick={study(tolerance)}>
        Study its tolerances
      </Button>
      <Button icon={Grid3x3} busy={sweep.isPending} onClick={study(sweep)}>
        Sweep it
      </Button>
    </>
  );
}
