import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import { Failed } from "../ui/Failed";
import { Loading } from "../ui/Loading";
import { plateOfCase, usePlateDraft } from "./draft";
import { casesQuery } from "./queries";
import type { Plate } from "./types";

/** Gives the plate on the bench, which on a first visit is the first case. */
export function WithPlate({ children }: { children: (plate: Plate) => ReactNode }) {
  const plate = usePlateDraft((draft) => draft.plate);
  const cases = useQuery(casesQuery);
  const first = cases.data?.[0];
  useEffect(() => {
    if (!plate && first) usePlateDraft.setState({ plate: plateOfCase(first), published: true });
  }, [plate, first]);
  if (plate) return children(plate);
  return cases.error ? <Failed error={cases.error} retry={cases.refetch} /> : <Loading />;
}
