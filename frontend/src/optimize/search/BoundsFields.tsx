import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Fragment } from "react";
import { answer, api } from "../../api/client";
import { GroupError } from "../../forms/GroupError";
import { NumberField } from "../../forms/NumberField";
import { usePlateDraft } from "../../plate/draft";
import { INPUTS } from "../../plate/terms";
import { useDebounced } from "../../ui/useDebounced";
import { REQUESTS } from "../requests";
import { type Bounded, editSettings, useSettings } from "../settings";

/** What the service takes for the ends that are left empty, for the plate on the bench. */
function useDefaultBounds() {
  const plate = useDebounced(
    usePlateDraft((draft) => draft.plate),
    200,
  );
  const settings = useDebounced(useSettings(), 200);
  const request = plate && REQUESTS.optimization(plate, settings);
  const { conditions, limits, goal, pitch, layout, bounds, drills } = request ?? {};
  const body = { case: request?.case, conditions, limits, goal, pitch, layout, bounds, drills };
  return useQuery({
    queryKey: ["default bounds", body],
    queryFn: () => answer(api.POST("/api/v1/optimizations/default-bounds", { body })),
    enabled: request !== null,
    placeholderData: keepPreviousData,
    staleTime: Number.POSITIVE_INFINITY,
  }).data;
}

export function BoundsFields({ names }: { names: Bounded[] }) {
  const bounds = useSettings((settings) => settings.bounds);
  const defaults = useDefaultBounds();
  return (
    <>
      <p className="field-note">
        Least and greatest. An empty end takes the default shown in grey. Equal ends hold the value.
      </p>
      <div className="field-grid">
        {names.map((name) => {
          const { label, quantity } = INPUTS[name];
          const [low, high] = bounds[name] ?? [null, null];
          const field = { quantity, layout: "bare" } as const;
          return (
            <Fragment key={name}>
              <span title={label}>{name === "mass_flow" ? "Flow" : name}</span>
              <NumberField
                {...field}
                label={`${label}, least`}
                placeholder={defaults?.[name]?.[0] ?? "least"}
                value={low}
                onChange={(end) => editSettings({ bounds: { ...bounds, [name]: [end, high] } })}
              />
              <NumberField
                {...field}
                label={`${label}, greatest`}
                placeholder={defaults?.[name]?.[1] ?? "greatest"}
                value={high}
                onChange={(end) => editSettings({ bounds: { ...bounds, [name]: [low, end] } })}
              />
              <GroupError name={`bounds.${name}`} quantity={quantity} />
            </Fragment>
          );
        })}
      </div>
    </>
  );
}
