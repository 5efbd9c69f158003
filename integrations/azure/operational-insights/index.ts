// Aspire.Hosting.Azure.OperationalInsights

export {
  addAzureLogAnalyticsWorkspace,
  AzureLogAnalyticsWorkspaceResource,
  declareOwnWorkspace,
  WORKSPACE_NAME,
} from "./workspace.js";
