/** Chooses among the apps of a project. Each beats the config file. */
export interface AppChoice {
  /** The app's folder or file, from the project's folder, as `app.entry` takes it. */
  entry?: string;
  /** Makes a suite of all the apps that are found. */
  all?: boolean;
}
