// Aspire.Hosting.Azure.OperationalInsights

export { addAzureLogAnalyticsWorkspace, AzureLogAnalyticsWorkspaceResource } from "./workspace.js";
