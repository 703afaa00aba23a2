import { Link, useLocation } from "wouter";
import { addressOf } from "../api/address";
import { Segmented } from "../forms/Segmented";
import { Tabs } from "../ui/Tabs";
import { useUnitSystem } from "../units/useUnits";
import { SignOut } from "./SignOut";

const VIEWS = [
  { href: "/plate", label: "Plate", paths: /^\/(plate|simulations\/)/ },
  { href: "/optimize", label: "Optimize", paths: /^\/optimize/ },
  { href: "/network", label: "Network", paths: /^\/(network$|(networks?|flows)\/)/ },
  { href: "/sizing", label: "Size", paths: /^\/sizing/ },
  { href: "/calibrate", label: "Calibrate", paths: /^\/calibrate/ },
  { href: "/experiments", label: "Experiments", paths: /^\/experiments/ },
  { href: "/jobs", label: "Jobs", paths: /^\/(jobs|batches)/ },
  {
    href: "/designs",
    label: "Designs",
    paths: /^\/(designs|compare|(networks|simulations|flows)$)/,
  },
];

export function TopBar() {
  const [path] = useLocation();
  const system = useUnitSystem((state) => state.system);
  return (
    <header className="top-bar">
      <button
        type="button"
        className="skip-link button"
        onClick={() => document.querySelector("main")?.focus()}
      >
        Skip to the content
      </button>
      <div className="brand">
        <img src={addressOf("/favicon.svg")} alt="" width="26" height="26" />
        <span>Nozzle</span>
      </div>
      <Tabs
        label="Views"
        tabs={VIEWS.map((view) => ({ ...view, current: view.paths.test(path) }))}
      />
      <Segmented
        label="Units"
        options={{ celsius: "°C", kelvin: "K", us: "US units" }}
        value={system}
        onChange={(next) => useUnitSystem.setState({ system: next })}
      />
      <Link href="/help">Help</Link>
      <a href={addressOf("/docs")}>API</a>
      <SignOut />
    </header>
  );
}
