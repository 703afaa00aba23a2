import { useLayoutEffect } from "react";
import { Route, Switch, useLocation } from "wouter";
import { Loaded } from "../ui/Loaded";
import { onDemand } from "../ui/onDemand";
import { ConnectionNotice } from "./ConnectionNotice";
import { ErrorBoundary } from "./ErrorBoundary";
import { Routes } from "./Routes";
import { SignIn } from "./SignIn";
import { useSession } from "./session";
import { TopBar } from "./TopBar";
import "./shell.css";

const HelpPage = onDemand(async () => (await import("../help/HelpPage")).HelpPage);

export function App() {
  const [path] = useLocation();
  const session = useSession();
  // biome-ignore lint/correctness/useExhaustiveDependencies: each view opens at its top
  useLayoutEffect(() => void scrollTo(0, 0), [path]);
  return (
    <>
      <TopBar />
      <main id="main" tabIndex={-1}>
        <ErrorBoundary path={path}>
          <Switch>
            {/* It needs no key, since it says how to get one. */}
            <Route path="/help/:page?">{({ page }) => <HelpPage name={page} />}</Route>
            <Route>
              <Loaded query={session}>
                {({ keys_required, signed_in }) =>
                  keys_required && !signed_in ? <SignIn /> : <Routes />
                }
              </Loaded>
            </Route>
          </Switch>
        </ErrorBoundary>
      </main>
      <ConnectionNotice />
    </>
  );
}
