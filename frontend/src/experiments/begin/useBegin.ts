import { useMutation } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { ApiError } from "../../api/ApiError";
import { answer, api } from "../../api/client";
import type { components } from "../../api/schema";

export type Request = components["schemas"]["ExperimentRequest-Input"];

/** A plate's fields are shared with other views, which know them without "plate." before them. */
function withoutPrefix(error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  const errors = error.errors.map((each) => ({
    ...each,
    field: each.field?.replace(/^plate\./, ""),
  }));
  throw new ApiError(error.status, error.message, errors);
}

/** Creates an experiment, and goes to it. */
export function useBegin() {
  const [, navigate] = useLocation();
  return useMutation({
    mutationFn: ({ name, body }: { name: string; body: Request }) =>
      answer(
        api.POST("/api/v1/experiments", {
          body,
          params: { query: { name: name.trim() || undefined } },
        }),
      ).catch(withoutPrefix),
    onSuccess: ({ id }) => navigate(`/experiments/${id}`),
  });
}
