import { render } from "preact";
import { App } from "./app";
import { startControl } from "./control";
import { lab } from "./lab";
import { catalogue } from "./state";
import { restore } from "./opening";
import { sentence } from "./text";
import "./style/index.css";

const root = document.getElementById("app") as HTMLElement;
try {
  catalogue.value = await lab().call("catalogue", null);
  await restore();
  root.replaceChildren();
  render(<App />, root);
  startControl();
} catch (error) {
  root.replaceChildren();
  render(
    <p class="splash" role="alert">
      {sentence(`the page could not start: ${(error as Error).message}`)}
    </p>,
    root,
  );
}
