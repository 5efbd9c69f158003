// Aspire.Hosting.Java: jars, Maven goals, Gradle tasks, Spring Boot and Quarkus apps, and images.

export * from "./apps.js";
export { withGradleBuild, withGradleTask, withMavenBuild, withMavenGoal, withWrapperPath } from "./build-tools.js";
export { withJarArtifact, withMainClass } from "./image.js";
export { withJvmArgs, withOtelAgent, withOtelAgentDefaultPath } from "./jvm.js";
export * from "./resources.js";
