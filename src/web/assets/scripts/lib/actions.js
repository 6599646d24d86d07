// What buttons and forms do.
import { toast } from "./messages.js";
import { refresh } from "./poll.js";

/** Runs `work` with its button disabled, and shows the message that it returns or throws. */
export async function act(button, work) {
  button.disabled = true;
  try {
    const message = await work();
    if (typeof message === "string") toast(message);
  } catch (error) {
    toast(error.message, true);
  }
  button.disabled = false;
  refresh();
}

export function onClick(button, work) {
  button.addEventListener("click", () => act(button, work));
  return button;
}

export function onSubmit(form, work) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(form.querySelector("[type=submit]"), work);
  });
}
