import { ArrowRight } from "lucide-react";
import { useLocation } from "wouter";
import { adoptPlate } from "../plate/draft";
import type { Plate } from "../plate/types";
import { Button } from "../ui/Button";

interface Props {
  /** With the conditions that it was found for, which a search may have changed. */
  plate: Plate;
  /** As in "Adopted the optimum." */
  what: string;
  small?: boolean;
}

/** Puts a plate on the bench. */
export function AdoptButton({ plate, what, small }: Props) {
  const [, navigate] = useLocation();
  function adopt() {
    adoptPlate(plate, what);
    navigate("/plate");
  }
  return small ? (
    <Button small aria-label={`Adopt ${what}`} onClick={adopt}>
      Adopt
    </Button>
  ) : (
    <Button variant="primary" icon={ArrowRight} onClick={adopt}>
      Adopt this design
    </Button>
  );
}
